target_sources(bloat PRIVATE input.cpp output.cpp payload_reader.cpp refusals.cpp utf8.cpp)
target_sources(bloat PUBLIC FILE_SET HEADERS
               FILES input.hpp limits.hpp output.hpp payload_reader.hpp)

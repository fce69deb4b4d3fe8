target_sources(bloat PRIVATE document.cpp payload.cpp reader.cpp reader_strings.cpp writer.cpp)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES document.hpp payload.hpp reader.hpp writer.hpp)

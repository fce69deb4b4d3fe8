bloat_sources(bloat)
target_sources(bloat PUBLIC FILE_SET HEADERS
               FILES input.hpp limits.hpp output.hpp payload_reader.hpp)

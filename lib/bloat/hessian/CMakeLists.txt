bloat_sources(bloat)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES document.hpp payload.hpp reader.hpp writer.hpp)

find_package(LibXml2 REQUIRED)
target_link_libraries(bloat PRIVATE LibXml2::LibXml2)
target_sources(bloat PRIVATE canonical_reader.cpp canonical_text.cpp document.cpp dtd.cpp element.cpp
                             lenient_reader.cpp parser.cpp prescreen.cpp tree_reader.cpp
                             verifier.cpp writer.cpp)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES document.hpp fault.hpp)
bloat_embed(bloat ${PROJECT_SOURCE_DIR}/dtd/rfc3252.dtd)
bloat_embed(bloat ${PROJECT_SOURCE_DIR}/dtd/bloat.dtd)

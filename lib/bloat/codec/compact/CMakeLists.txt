pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
target_link_libraries(bloat PRIVATE PkgConfig::deflate)
target_sources(bloat PRIVATE dictionary.cpp frame_reader.cpp frame_writer.cpp head.cpp items.cpp
                             receiver.cpp sender.cpp)

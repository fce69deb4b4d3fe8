find_package(fmt REQUIRED)

add_executable(wire_sizes wire_sizes.cpp ${PROJECT_SOURCE_DIR}/tests/support/packets.cpp)
target_include_directories(wire_sizes PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(wire_sizes PRIVATE bloat fmt::fmt)

add_executable(hessian_bench hessian/hessian_bench.cpp)
target_link_libraries(hessian_bench PRIVATE bloat fmt::fmt)

find_package(benchmark REQUIRED)
find_package(LibXml2 REQUIRED)

add_executable(codec_bench codec_bench.cpp)
target_link_libraries(codec_bench PRIVATE bloat_generators benchmark::benchmark LibXml2::LibXml2)

bloat_test(packet SOURCES ethernet_test.cpp offload_test.cpp)
bloat_fuzzer(offload SOURCES offload_fuzzer.cpp)

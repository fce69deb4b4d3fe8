bloat_test(packet SOURCES dissect_test.cpp ethernet_test.cpp offload_test.cpp)
bloat_fuzzer(offload SOURCES offload_fuzzer.cpp)

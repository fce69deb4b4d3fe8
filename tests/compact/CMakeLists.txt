bloat_test(compact SOURCES compact_test.cpp)
bloat_fuzzer(compact SOURCES compact_fuzzer.cpp)

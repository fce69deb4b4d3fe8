bloat_test(payload SOURCES payload_test.cpp LIBRARIES bloat_trace)
bloat_fuzzer(payload SOURCES payload_fuzzer.cpp LIBRARIES bloat_trace)

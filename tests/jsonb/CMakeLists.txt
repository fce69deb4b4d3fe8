bloat_test(jsonb SOURCES jsonb_test.cpp)
bloat_fuzzer(jsonb SOURCES jsonb_fuzzer.cpp)

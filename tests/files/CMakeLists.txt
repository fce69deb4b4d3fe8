bloat_test(files SOURCES comments_test.cpp compression_test.cpp dense_capture_test.cpp
                         output_name_test.cpp page_test.cpp
                 LIBRARIES bloat_erasure bloat_trace_generators)
bloat_fuzzer(compression SOURCES compression_fuzzer.cpp LIBRARIES bloat_trace)
bloat_fuzzer(page SOURCES page_fuzzer.cpp LIBRARIES bloat_trace_generators)

add_library(bloat_trace_generators STATIC traces.cpp)
target_link_libraries(bloat_trace_generators PUBLIC bloat_generators bloat_trace)

bloat_test(trace SOURCES edits_test.cpp formats_test.cpp limits_test.cpp wire_test.cpp
                 LIBRARIES bloat_trace_generators)
bloat_test(recorder THREADED SOURCES recorder_test.cpp LIBRARIES bloat_trace_generators bloatd_recorder)

bloat_fuzzer(capture SOURCES capture_fuzzer.cpp fuzz_trace.cpp LIBRARIES bloat_trace_generators)
bloat_fuzzer(mbox SOURCES mbox_fuzzer.cpp fuzz_trace.cpp LIBRARIES bloat_trace_generators)
bloat_fuzzer(trace SOURCES trace_fuzzer.cpp fuzz_trace.cpp LIBRARIES bloat_trace_generators)

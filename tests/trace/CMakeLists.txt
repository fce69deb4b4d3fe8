add_library(bloat_trace_generators STATIC protocol_chain.cpp traces.cpp)
target_link_libraries(bloat_trace_generators PUBLIC bloat_generators bloat_trace)
target_compile_definitions(bloat_trace_generators PRIVATE BLOAT_TRACE_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")

bloat_test(trace SOURCES edits_test.cpp formats_test.cpp limits_test.cpp protocols_test.cpp
                         wire_test.cpp
                 LIBRARIES bloat_trace_generators)
bloat_test(recorder THREADED SOURCES recorder_test.cpp LIBRARIES bloat_trace_generators bloatd_recorder)

bloat_fuzzer(capture SOURCES capture_fuzzer.cpp fuzz_trace.cpp LIBRARIES bloat_trace_generators)
bloat_fuzzer(mbox SOURCES mbox_fuzzer.cpp fuzz_trace.cpp LIBRARIES bloat_trace_generators)
bloat_fuzzer(protocols SOURCES protocols_fuzzer.cpp LIBRARIES bloat_trace_generators)
bloat_fuzzer(trace SOURCES trace_fuzzer.cpp fuzz_trace.cpp LIBRARIES bloat_trace_generators)

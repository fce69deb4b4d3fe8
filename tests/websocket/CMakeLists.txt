bloat_test(websocket SOURCES path_choice_test.cpp url_test.cpp LIBRARIES bloatd_core)
bloat_test(streams THREADED SOURCES streams_test.cpp LIBRARIES bloatd_streams)
bloat_fuzzer(websocket SOURCES websocket_fuzzer.cpp LIBRARIES bloatd_streams)

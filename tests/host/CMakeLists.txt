bloat_test(host SOURCES link_relay_test.cpp routing_test.cpp LIBRARIES bloatd_core)

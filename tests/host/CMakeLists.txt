bloat_test(host SOURCES link_pass_through_test.cpp routing_test.cpp LIBRARIES bloatd_core)
bloat_fuzzer(dns_reply SOURCES dns_reply_fuzzer.cpp LIBRARIES bloatd_system)

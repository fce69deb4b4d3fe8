bloat_test(codec SOURCES damage_test.cpp reassembly_test.cpp round_trip_test.cpp samples_test.cpp
                         strict_test.cpp)
bloat_fuzzer(packet SOURCES packet_fuzzer.cpp)
bloat_fuzzer(reassembly SOURCES reassembly_fuzzer.cpp)

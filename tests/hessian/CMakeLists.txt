bloat_test(hessian SOURCES hessian_test.cpp message_test.cpp samples_test.cpp)
bloat_fuzzer(hessian SOURCES hessian_fuzzer.cpp)

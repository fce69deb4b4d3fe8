bloat_test(simd SOURCES simd_test.cpp)

bloat_test(control THREADED SOURCES forms_test.cpp log_limiter_test.cpp server_test.cpp
           LIBRARIES bloatd_control)

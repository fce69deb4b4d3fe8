find_package(Boost REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(Threads REQUIRED)

# A library of its own keeps Boost.Beast out of the daemon's other units.
add_library(bloatd_streams STATIC streams.cpp)
target_link_libraries(bloatd_streams PUBLIC bloatd_system
                                     PRIVATE Boost::headers OpenSSL::SSL Threads::Threads)

target_sources(bloatd_core PRIVATE callers.cpp dialler.cpp fallback_carrier.cpp path_choice.cpp)
target_link_libraries(bloatd_core PRIVATE bloatd_streams)

target_sources(bloat PRIVATE ethernet.cpp)

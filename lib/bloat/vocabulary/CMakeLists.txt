target_sources(bloat PRIVATE assemble.cpp describe.cpp options.cpp)

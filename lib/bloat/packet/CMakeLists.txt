target_sources(bloat PRIVATE ethernet.cpp merger.cpp splitter.cpp tcp_layout.cpp)

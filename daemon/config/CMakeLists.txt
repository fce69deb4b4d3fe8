add_library(bloatd_config STATIC key.cpp net.cpp settings.cpp words.cpp)
target_include_directories(bloatd_config PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_config PUBLIC bloat fmt::fmt)

find_package(Boost REQUIRED COMPONENTS program_options)

# By itself, since `bloat genkey` needs nothing else of the daemon.
add_library(bloatd_key STATIC key.cpp)
target_include_directories(bloatd_key PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(bloatd_key PUBLIC bloat)

add_library(bloatd_config STATIC
  command_line.cpp ini.cpp interpret.cpp interpret_peers.cpp key_files.cpp loader.cpp net.cpp
  options.cpp section.cpp settings.cpp small_file.cpp values.cpp words.cpp)
target_link_libraries(bloatd_config PUBLIC bloatd_key bloatd_service PRIVATE Boost::program_options)

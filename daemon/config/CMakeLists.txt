find_package(Boost REQUIRED COMPONENTS program_options)

add_library(bloatd_config STATIC
  command_line.cpp ini.cpp interpret.cpp interpret_peers.cpp key.cpp key_files.cpp loader.cpp
  net.cpp options.cpp section.cpp settings.cpp small_file.cpp values.cpp words.cpp)
target_link_libraries(bloatd_config PUBLIC bloatd_service PRIVATE Boost::program_options)

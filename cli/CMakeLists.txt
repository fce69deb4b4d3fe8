find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)

add_executable(bloat_cli
  main.cpp command.cpp files.cpp interrupt.cpp trace_copy.cpp trace_input.cpp trace_output.cpp
  check.cpp convert.cpp decode.cpp encode.cpp genkey.cpp status.cpp trace.cpp
  watch/file_series.cpp watch/filter.cpp watch/line_printer.cpp watch/live_capture.cpp
  watch/selector.cpp)
set_target_properties(bloat_cli PROPERTIES OUTPUT_NAME bloat)
target_include_directories(bloat_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bloat_cli PRIVATE
  bloat bloat_trace bloatd_client bloatd_key Boost::program_options fmt::fmt PkgConfig::pcap)

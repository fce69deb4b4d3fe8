find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)

add_executable(bloat_cli command.cpp files.cpp main.cpp)
set_target_properties(bloat_cli PROPERTIES OUTPUT_NAME bloat)
target_include_directories(bloat_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(bloat_cli PRIVATE bloat Boost::program_options fmt::fmt)

# One file a subcommand.
target_sources(bloat_cli PRIVATE genkey.cpp status.cpp)
target_link_libraries(bloat_cli PRIVATE bloatd_client bloatd_key)
target_sources(bloat_cli PRIVATE convert.cpp)

pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)
target_sources(bloat_cli PRIVATE
  check.cpp decode.cpp encode.cpp trace.cpp interrupt.cpp trace_input.cpp trace_output.cpp
  watch/file_series.cpp watch/filter.cpp watch/line_printer.cpp watch/live_capture.cpp
  watch/selector.cpp)
target_link_libraries(bloat_cli PRIVATE bloat_trace PkgConfig::pcap)

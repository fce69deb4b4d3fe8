add_executable(link_emulator link_emulator.cpp)
target_include_directories(link_emulator PRIVATE ${PROJECT_SOURCE_DIR}/lib)

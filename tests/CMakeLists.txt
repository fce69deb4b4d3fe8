add_subdirectory(support)

add_custom_target(unit_tests)
add_custom_target(threaded_tests)

# bloat_test(NAME [THREADED] SOURCES file... [LIBRARIES target...]) makes NAME_test and registers it.
function(bloat_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "THREADED" "" "SOURCES;LIBRARIES")
  if(BLOAT_TESTS)
    add_executable(${name}_test ${arg_SOURCES})
    target_link_libraries(${name}_test PRIVATE bloat_test_support ${arg_LIBRARIES})
    # It saves time in compiling. The code under test keeps its own settings.
    target_compile_options(${name}_test PRIVATE -O0)
    add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
    add_dependencies(unit_tests ${name}_test)
    if(arg_THREADED)
      add_dependencies(threaded_tests ${name}_test)
      set_tests_properties(${name} PROPERTIES LABELS threaded)
    endif()
  endif()
endfunction()

# bloat_fuzzer(NAME SOURCES file... [LIBRARIES target...]) makes NAME_fuzzer.
function(bloat_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  if(BLOAT_FUZZERS)
    add_executable(${name}_fuzzer ${arg_SOURCES})
    target_link_libraries(${name}_fuzzer PRIVATE bloat_fuzz_support ${arg_LIBRARIES})
  endif()
endfunction()

# These folders test the library alone. All others need the programs' code too.
set(library_folders base simd packet xml hessian jsonb codec compact)
file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM lists REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_ITEM folders support)
foreach(folder ${folders})
  if(BLOAT_PROGRAMS OR folder IN_LIST library_folders)
    add_subdirectory(${folder})
  endif()
endforeach()

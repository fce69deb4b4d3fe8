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

foreach(folder base simd packet xml hessian jsonb codec compact)
  add_subdirectory(${folder})
endforeach()
if(BLOAT_PROGRAMS)
  foreach(folder trace daemon config control)
    add_subdirectory(${folder})
  endforeach()
endif()

add_custom_target(unit_tests)
add_custom_target(threaded_tests)
add_custom_target(fuzzers)

# Test code is built for a quick compile, not a quick run. The code under test keeps its settings.
# All of it has the same flags, since a precompiled header serves only those.
function(bloat_compile_quickly target)
  target_compile_options(${target} PRIVATE -O0)
  if(BLOAT_FUZZERS)
    target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer-no-link)
  endif()
endfunction()

add_subdirectory(support)

# bloat_test(NAME [THREADED] SOURCES file... [LIBRARIES target...]) makes NAME_test and registers it.
function(bloat_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "THREADED" "" "SOURCES;LIBRARIES")
  if(BLOAT_TESTS)
    add_executable(${name}_test ${arg_SOURCES})
    target_link_libraries(${name}_test PRIVATE bloat_test_support ${arg_LIBRARIES})
    bloat_compile_quickly(${name}_test)
    if(BLOAT_PRECOMPILE)
      target_precompile_headers(${name}_test REUSE_FROM bloat_test_headers)
    endif()
    add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
    add_dependencies(unit_tests ${name}_test)
    if(arg_THREADED)
      add_dependencies(threaded_tests ${name}_test)
      set_tests_properties(${name} PROPERTIES LABELS threaded)
    endif()
  endif()
endfunction()

# bloat_fuzzer(NAME SOURCES file... [LIBRARIES target...]) makes NAME_fuzzer. As a test, it runs over
# its seeds and the files in corpus/NAME, and then for two seconds more.
function(bloat_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  if(BLOAT_FUZZERS)
    add_executable(${name}_fuzzer ${arg_SOURCES})
    target_link_libraries(${name}_fuzzer PRIVATE bloat_fuzz_support ${arg_LIBRARIES})
    if(BLOAT_PRECOMPILE)
      target_precompile_headers(${name}_fuzzer REUSE_FROM bloat_fuzz_headers)
    endif()
    add_dependencies(fuzzers ${name}_fuzzer)
    add_test(NAME ${name}_fuzzer
             COMMAND ${PROJECT_SOURCE_DIR}/tests/support/fuzz-briefly $<TARGET_FILE:${name}_fuzzer>
                     ${PROJECT_SOURCE_DIR}/tests/corpus/${name})
    set_tests_properties(${name}_fuzzer PROPERTIES LABELS fuzzer)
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

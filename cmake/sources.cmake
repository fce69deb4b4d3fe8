# bloat_sources(TARGET) adds the .cpp files of the current folder to TARGET. A subfolder that has a
# CMakeLists.txt is added as a directory, and speaks for itself; any other adds its .cpp files too.
# A main.cpp is left to its program.
function(bloat_sources target)
  set(folder ${CMAKE_CURRENT_SOURCE_DIR})
  if(ARGN)
    set(folder ${ARGN})
  endif()
  file(GLOB entries CONFIGURE_DEPENDS ${folder}/*)
  foreach(entry ${entries})
    if(EXISTS ${entry}/CMakeLists.txt)
      add_subdirectory(${entry})
    elseif(IS_DIRECTORY ${entry})
      bloat_sources(${target} ${entry})
    elseif(entry MATCHES "\\.cpp$" AND NOT entry MATCHES "/main\\.cpp$")
      target_sources(${target} PRIVATE ${entry})
    endif()
  endforeach()
endfunction()

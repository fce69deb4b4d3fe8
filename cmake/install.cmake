# What `cmake --install` lays out. A project that embeds this one installs none of it.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(CMakePackageConfigHelpers)
set(data ${CMAKE_INSTALL_DATADIR})
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/bloat)

install(TARGETS bloat EXPORT bloat FILE_SET HEADERS)
install(EXPORT bloat NAMESPACE bloat:: FILE bloatTargets.cmake DESTINATION ${package})
write_basic_package_version_file(bloatConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/bloatConfig.cmake ${PROJECT_BINARY_DIR}/bloatConfigVersion.cmake
        DESTINATION ${package})

# Relative to the file itself, which then holds under any --prefix.
file(RELATIVE_PATH headers_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
                                   ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/bloat.pc.in bloat.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bloat.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT BLOAT_PROGRAMS)
  return()
endif()

install(TARGETS bloat_cli)
install(TARGETS bloatd DESTINATION ${CMAKE_INSTALL_SBINDIR})

# systemd looks in lib, whatever the machine's folder for libraries is called.
install(FILES systemd/bloatd@.service DESTINATION lib/systemd/system)
install(FILES systemd/bloat.sysusers DESTINATION lib/sysusers.d RENAME bloat.conf)

install(DIRECTORY dtd wireshark DESTINATION ${data}/bloat
        FILES_MATCHING PATTERN *.dtd PATTERN *.lua)
install(DIRECTORY conf/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples FILES_MATCHING PATTERN *.conf)
install(FILES man/bloat.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES man/bloatd.conf.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
install(FILES man/bloatd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)

# bash looks for a file with the command's name.
foreach(program bloat bloatd)
  install(FILES completions/bloat.bash DESTINATION ${data}/bash-completion/completions
          RENAME ${program})
endforeach()
install(FILES completions/bloat.zsh DESTINATION ${data}/zsh/site-functions RENAME _bloat)

# The page's markup, style and script are embedded in the program. The scripts become one module, in
# this order.
set(scripts text store flows filter virtual_list lists plot ladder octet_ranges field_tree
            octet_views main)
list(TRANSFORM scripts APPEND .js)

function(bloat_embed variable)
  set(text "\n")
  foreach(name ${ARGN})
    file(READ web/${name} content)
    string(APPEND text "${content}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/${name})
  endforeach()
  string(SHA256 hash "${text}")
  set(${variable} "${text}" PARENT_SCOPE)
  set(${variable}_hash ${hash} PARENT_SCOPE)
endfunction()

bloat_embed(body body.html)
bloat_embed(style theme.css layout.css views.css)
bloat_embed(script ${scripts})
configure_file(assets.cpp.in assets.cpp @ONLY)

target_sources(bloat_trace PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
target_link_libraries(bloat_trace PRIVATE PkgConfig::deflate)
bloat_sources(bloat_trace)

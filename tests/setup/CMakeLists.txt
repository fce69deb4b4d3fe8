# These parts of the tool touch no file, so they are tested without the rest of it.
set(parts address_plan.cpp armour.cpp invitation.cpp templates.cpp)
list(TRANSFORM parts PREPEND ${PROJECT_SOURCE_DIR}/cli/setup/)
add_library(bloat_setup_parts STATIC EXCLUDE_FROM_ALL ${parts})
target_link_libraries(bloat_setup_parts PUBLIC bloat_common)

bloat_test(setup SOURCES address_plan_test.cpp invitation_test.cpp LIBRARIES bloat_setup_parts)
bloat_fuzzer(invitation SOURCES invitation_fuzzer.cpp LIBRARIES bloat_setup_parts)

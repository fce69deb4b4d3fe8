bloat_sources(bloat)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES bytes.hpp result.hpp version.hpp)
set_source_files_properties(version.cpp TARGET_DIRECTORY bloat
                            PROPERTIES COMPILE_DEFINITIONS BLOAT_VERSION="${PROJECT_VERSION}")

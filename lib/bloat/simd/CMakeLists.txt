find_package(hwy REQUIRED)
target_link_libraries(bloat PRIVATE hwy::hwy)
target_sources(bloat PRIVATE base64.cpp checksum.cpp highway.cpp kernel.cpp plain.cpp vbmi.cpp)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES checksum.hpp)

# It includes itself once for each instruction set.
set_source_files_properties(highway.cpp TARGET_DIRECTORY bloat
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

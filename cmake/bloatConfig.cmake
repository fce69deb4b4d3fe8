# For find_package(bloat). The library is static, so its users link what it uses.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(LibXml2)
find_dependency(OpenSSL COMPONENTS Crypto)
find_dependency(PkgConfig)
pkg_check_modules(deflate REQUIRED QUIET IMPORTED_TARGET libdeflate)

include(${CMAKE_CURRENT_LIST_DIR}/bloatTargets.cmake)

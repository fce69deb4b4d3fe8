find_package(Boost REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
target_link_libraries(bloat PRIVATE OpenSSL::Crypto $<BUILD_INTERFACE:Boost::headers>)

bloat_sources(bloat)
target_sources(bloat PUBLIC FILE_SET HEADERS
               FILES dictionary.hpp payload.hpp reader.hpp token.hpp value.hpp writer.hpp)

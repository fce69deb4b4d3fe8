find_package(Boost REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
target_link_libraries(bloat PRIVATE OpenSSL::Crypto $<BUILD_INTERFACE:Boost::headers>)

target_sources(bloat PRIVATE dictionary.cpp numbers.cpp payload.cpp reader.cpp
                             reader_binary.cpp reader_text.cpp text_forms.cpp value.cpp
                             wide_numbers.cpp writer.cpp)
target_sources(bloat PUBLIC FILE_SET HEADERS
               FILES dictionary.hpp payload.hpp reader.hpp token.hpp value.hpp writer.hpp)

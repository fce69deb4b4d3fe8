bloat_test(xml SOURCES document_test.cpp parser_test.cpp readers_test.cpp)
bloat_fuzzer(xml SOURCES xml_fuzzer.cpp)

target_sources(bloat PRIVATE decoder.cpp document_packet.cpp encoder.cpp reassembler.cpp strict.cpp types.cpp
                             wrapper.cpp xml_receiver.cpp xml_sender.cpp)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES datagram_batch.hpp decoder.hpp encoder.hpp
                                                   types.hpp)
add_subdirectory(compact)

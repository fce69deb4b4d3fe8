bloat_sources(bloat)
target_sources(bloat PUBLIC FILE_SET HEADERS FILES datagram_batch.hpp decoder.hpp encoder.hpp
                                                   types.hpp)

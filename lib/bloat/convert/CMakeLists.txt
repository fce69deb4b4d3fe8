bloat_sources(bloat)

target_sources(bloat PRIVATE convert.cpp from_hessian.cpp to_hessian.cpp)

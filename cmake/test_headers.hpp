// The headers to be precompiled for tests.
#include <gtest/gtest.h>

#include "standard_headers.hpp"

// Exact string search in linear time. This header brings in the whole library.
#pragma once

#include <occur/borders.hpp>
#include <occur/find.hpp>
#include <occur/finder.hpp>
#include <occur/index.hpp>
#include <occur/offset_map.hpp>
#include <occur/passages.hpp>
#include <occur/replacer.hpp>
#include <occur/suffixes.hpp>
#include <occur/version.hpp>

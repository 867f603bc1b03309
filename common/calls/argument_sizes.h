// How much a pointer argument leads to, where proto/calls.txt cannot say it. Each function gives 0
// for arguments that GL refuses.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gltape {

// The bytes of one GL_FLOAT, GL_SHORT and so on.
size_t TypeSize(uint32_t type);

// The bytes of one element of a vertex array.
size_t ArrayElementSize(int size, uint32_t type);

// The bytes of the names that glCallLists reads.
size_t CallListsSize(int count, uint32_t type);

// The values from the first control point of a glMap to the end of its last.
size_t MapPointsCount(uint32_t target, int u_stride, int u_order);
size_t MapPointsCount(uint32_t target, int u_stride, int u_order, int v_stride, int v_order);

// The values that glGetMap returns, for a map of these orders. A 1D map has no `v_order`.
size_t GetMapCount(uint32_t target, uint32_t query, int u_order, int v_order);

// The values that glGet returns for a name that it takes, other than lists of varying length.
size_t GetCount(uint32_t pname);

}  // namespace gltape

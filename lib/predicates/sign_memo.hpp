#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace vorotide::detail {

/// Remembers exact signs from one cell to the next.
///
/// The coordinates of a lattice are rounded in only a few ways, so its cells pose the same ties
/// again and again, among planes that are equal to the last bit. A sign is found here only under
/// the exact values of all four planes. What is remembered therefore affects nothing but speed.
class SignMemo {
 public:
  /// Numbers that determine a plane exactly, relative to its cell's site.
  using Values = std::array<double, 8>;
  /// A short number that stands for one set of Values.
  using Name = std::uint16_t;
  static constexpr Name no_name = 0;

  /// Signs holds the answers about a vertex and a fourth plane. This marks one that is not known
  /// yet.
  static constexpr std::int8_t unknown = 2;
  using Signs = std::array<std::int8_t, 8>;
  static constexpr Signs nothing_known = {unknown, unknown, unknown, unknown,
                                          unknown, unknown, unknown, unknown};

  /// Call this before each cell. It may clear the memo, so all names handed out earlier become
  /// invalid.
  void start_cell();
  /// Returns no_name until the memo has been asked often enough to be worth allocating, and also
  /// when the current cell has used up all names.
  Name name_of(const Values& values);

  /// The stored signs for four planes, none of which may be no_name. The reference is valid until
  /// the next call.
  Signs& signs_of(const std::array<Name, 4>& names) {
    const std::uint64_t key = std::uint64_t{names[0]} | std::uint64_t{names[1]} << 16 |
                              std::uint64_t{names[2]} << 32 | std::uint64_t{names[3]} << 48;
    Case& found = cases_[key * golden_ratio >> (64 - case_bits)];
    if (found.key != key) found = {key, nothing_known};
    return found.signs;
  }

 private:
  static constexpr int plane_bits = 12;
  static constexpr int case_bits = 15;
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;

  struct NamedPlane {
    std::array<std::uint64_t, 8> bits;
    Name name;
  };
  struct Case {
    std::uint64_t key;
    Signs signs;
  };

  /// Both tables are direct-mapped caches: a new entry replaces the one in its slot.
  std::vector<NamedPlane> planes_;
  std::vector<Case> cases_;
  Name last_name_ = no_name;
  int requests_ = 0;
};

}  // namespace vorotide::detail

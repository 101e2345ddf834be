#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>
#include <vorotide/apps/cli/mpi/dealer.hpp>
#include <vorotide/voronoi/mpi/id_check.hpp>

namespace vorotide::cli {

namespace {

using detail::Letter;
using detail::Mail;
using Texts = std::vector<std::string>;

template <class Value>
void put_rows(Letter& letter, const std::vector<Value>& values, std::span<const std::uint32_t> rows,
              int width = 1) {
  std::vector<Value> chosen;
  chosen.reserve(rows.size() * width);
  for (std::size_t k = 0; k < rows.size() && !values.empty(); ++k)
    std::copy_n(&values[std::size_t{rows[k]} * width], width, std::back_inserter(chosen));
  if constexpr (std::is_same_v<Value, std::string>) {
    letter.put(std::array{chosen.size()});
    for (const std::string& text : chosen) letter.put(text);
  } else {
    letter.put(chosen);
  }
}

std::string take_text(Letter& letter) {
  const std::vector<char> text = letter.take<char>();
  return {text.begin(), text.end()};
}

template <class Value>
void take_rows(Letter& letter, std::vector<Value>& values) {
  if constexpr (std::is_same_v<Value, std::string>) {
    for (std::size_t left = letter.take<std::size_t>()[0]; left > 0; --left)
      values.push_back(take_text(letter));
  } else {
    const std::vector<Value> more = letter.take<Value>();
    values.insert(values.end(), more.begin(), more.end());
  }
}

/// The types of a column, ordered so that each can hold the values of those before it.
enum class ColumnKind : std::uint8_t { integers, reals, texts };

ColumnKind kind_of(const DataArray& array) {
  if (std::holds_alternative<Texts>(array.values)) return ColumnKind::texts;
  return std::holds_alternative<std::vector<double>>(array.values) ? ColumnKind::reals
                                                                   : ColumnKind::integers;
}

void widen(DataArray& array, ColumnKind kind) {
  if (kind == kind_of(array)) return;
  const auto convert = [&]<class Value>(const std::vector<Value>& values) -> DataArray::Values {
    Texts texts;
    if constexpr (std::is_arithmetic_v<Value>) {
      if (kind == ColumnKind::reals) return std::vector<double>(values.begin(), values.end());
      for (const Value value : values)
        texts.push_back(std::isnan(value) ? "" : fmt::format("{}", value));
    }
    return texts;
  };
  array.values = std::visit(convert, array.values);
}

}  // namespace

void Dealer::share_reading(ReadOptions& options) {
  options.part = channel_.rank();
  options.parts = channel_.size();
  options.gather = [this](std::span<const std::int64_t> own) {
    Letter letter;
    letter.put(std::vector(own.begin(), own.end()));
    std::vector<std::int64_t> all;
    for (Letter& other : channel_.gather(letter)) take_rows(other, all);
    return all;
  };
}

// Numbers the rows of the frame consecutively over all ranks. --select leaves gaps among the
// numbers of the rows. They are closed one window of rows at a time.
void Dealer::number_rows(const SiteFrame& share) {
  numbers_ = share.rows;
  numbers_.resize(share.ids.size());
  if (share.rows.empty()) std::iota(numbers_.begin(), numbers_.end(), 0);
  const auto end =
      channel_.reduced<std::int64_t>(numbers_.empty() ? 0 : numbers_.back() + 1, MPI_MAX);
  if (end == channel_.reduced<std::int64_t>(std::ssize(numbers_), MPI_SUM)) return;

  constexpr std::int64_t window = 1 << 22;
  std::int64_t before = 0;
  auto next = numbers_.begin();
  for (std::int64_t first = 0; first < end; first += window) {
    const auto stop = std::lower_bound(next, numbers_.end(), first + window);
    // There is a bit for each row of the window. No two ranks have the same row, so the sum over
    // the ranks has the bits of all rows.
    std::vector<std::int64_t> words(std::min(window, end - first) / 32 + 1);
    for (auto row = next; row != stop; ++row)
      words[(*row - first) / 32] |= std::int64_t{1} << *row % 32;
    channel_.reduce(words, MPI_SUM);
    for (std::int64_t word = 0; word < std::ssize(words); ++word) {
      const auto bits = static_cast<std::uint32_t>(words[word]);
      for (; next != stop && (*next - first) / 32 == word; ++next)
        *next = before + std::popcount(bits & ((1U << *next % 32) - 1));
      before += std::popcount(bits);
    }
  }
}

Bounds Dealer::padded_bounds(const SiteFrame& share) {
  Eigen::Matrix<double, 6, 1> extremes;
  extremes.fill(std::numeric_limits<double>::lowest());
  for (const Point& point : share.positions) {
    extremes.head<3>() = extremes.head<3>().cwiseMax(-point);
    extremes.tail<3>() = extremes.tail<3>().cwiseMax(point);
  }
  channel_.reduce(std::span(extremes.data(), 6), MPI_MAX);
  const auto count = channel_.reduced<std::int64_t>(std::ssize(share.ids), MPI_SUM);
  if (count == 0) extremes.fill(0);
  return cli::padded_bounds({share.dimension, -extremes.head<3>(), extremes.tail<3>()}, count);
}

void Dealer::find_ages(const SiteFrame& share, const std::string& source) {
  if (!channel_.any(share.ids != ids_)) return;
  ids_ = share.ids;
  struct Query {
    std::int64_t id, number;
  };
  const auto keeper = [&](std::int64_t id) { return detail::scrambled(id) % channel_.size(); };
  std::vector<std::vector<Query>> queries(channel_.size());
  for (std::size_t row = 0; row < ids_.size(); ++row)
    queries[keeper(ids_[row])].push_back({ids_[row], numbers_[row]});
  Mail out;
  for (int rank = 0; rank < channel_.size(); ++rank) {
    if (!queries[rank].empty()) out[rank].put(std::exchange(queries[rank], {}));
  }

  std::vector<std::pair<std::int64_t, std::int64_t>> entries;
  Mail answers;
  for (auto& [rank, letter] : channel_.exchange(std::move(out))) {
    std::vector<std::int64_t> ages;
    for (const auto [id, number] : letter.take<Query>()) {
      const auto known = std::ranges::lower_bound(directory_, std::pair(id, std::int64_t{0}));
      ages.push_back(known != directory_.end() && known->first == id ? known->second
                                                                     : next_age_ + number);
      entries.emplace_back(id, ages.back());
    }
    answers[rank].put(ages);
  }
  std::ranges::sort(entries);
  const auto twice =
      std::ranges::adjacent_find(entries, {}, &std::pair<std::int64_t, std::int64_t>::first);
  if (twice != entries.end()) {
    throw InputError(fmt::format(
        "{}: id {} is repeated{}", source, twice->first,
        twice->second < next_age_
            ? ""
            : fmt::format(", in rows {} and {} of the frame", twice->second - next_age_ + 1,
                          (twice + 1)->second - next_age_ + 1)));
  }
  directory_ = std::move(entries);

  std::vector<std::vector<std::int64_t>> ages(channel_.size());
  for (auto& [rank, letter] : channel_.exchange(std::move(answers)))
    ages[rank] = letter.take<std::int64_t>();
  ages_.resize(ids_.size());
  for (std::size_t row = ids_.size(); row-- > 0;) {
    std::vector<std::int64_t>& list = ages[keeper(ids_[row])];
    ages_[row] = list.back();
    list.pop_back();
  }
  next_age_ += channel_.reduced<std::int64_t>(std::ssize(ids_), MPI_SUM);
}

// Gives the shares of all ranks the same columns with the same types. They can differ, because the
// reader infers a column's type from the values in its share, and leaves out an unnamed column that
// has no values there.
void Dealer::agree_on_arrays(SiteFrame& share) {
  Letter own;
  std::vector<std::pair<ColumnKind, int>> shapes;
  shapes.reserve(share.arrays.size());
  for (const DataArray& array : share.arrays) shapes.emplace_back(kind_of(array), array.components);
  own.put(shapes);
  for (const DataArray& array : share.arrays) own.put(array.name);

  std::vector<DataArray> arrays;
  std::map<std::string, std::size_t> places;
  std::map<std::size_t, int> holders;
  for (Letter& letter : channel_.gather(own)) {
    for (const auto& [kind, components] : letter.take<std::pair<ColumnKind, int>>()) {
      const auto [place, is_new] = places.emplace(take_text(letter), arrays.size());
      if (is_new) arrays.push_back({place->first, std::vector<std::int64_t>(), components});
      DataArray& array = arrays[place->second];
      widen(array, std::max(kind, kind_of(array)));
      ++holders[place->second];
    }
  }
  for (DataArray& array : arrays) {
    const ColumnKind kind = kind_of(array);
    const auto found = std::ranges::find(share.arrays, array.name, &DataArray::name);
    if (found != share.arrays.end()) {
      array.values = std::move(found->values);
    } else {
      array.values = std::vector(share.ids.size() * array.components,
                                 std::numeric_limits<double>::quiet_NaN());
    }
    const bool lacking = holders[places[array.name]] < channel_.size();
    widen(array, lacking ? std::max(kind, ColumnKind::reals) : kind);
  }
  share.arrays = std::move(arrays);
}

Hand Dealer::deal(SiteFrame share, const Domain& domain, const std::string& source) {
  number_rows(share);
  find_ages(share, source);
  agree_on_arrays(share);

  std::vector<std::vector<std::uint32_t>> piles(channel_.size());
  const std::vector<int> ranks = balancer_.assign(share.positions, domain);
  for (std::uint32_t row = 0; row < ranks.size(); ++row) piles[ranks[row]].push_back(row);

  Mail out;
  for (int rank = 0; rank < channel_.size(); ++rank) {
    const std::vector<std::uint32_t>& rows = piles[rank];
    if (rows.empty()) continue;
    Letter& letter = out[rank];
    for (const auto* column : {&share.ids, &numbers_, &ages_}) put_rows(letter, *column, rows);
    put_rows(letter, share.positions, rows);
    put_rows(letter, share.radii, rows);
    for (const DataArray& array : share.arrays)
      std::visit([&](const auto& values) { put_rows(letter, values, rows, array.components); },
                 array.values);
  }

  Hand hand = {{.dimension = share.dimension, .time = share.time}};
  hand.has_radii = channel_.any(!share.radii.empty());
  for (const DataArray& array : share.arrays) hand.rows.arrays.push_back(select_rows(array, {}));
  share = {};
  for (auto& [rank, letter] : channel_.exchange(std::move(out))) {
    for (auto* column : {&hand.rows.ids, &hand.numbers, &hand.ages}) take_rows(letter, *column);
    take_rows(letter, hand.rows.positions);
    take_rows(letter, hand.rows.radii);
    for (DataArray& array : hand.rows.arrays)
      std::visit([&, &from = letter](auto& values) { take_rows(from, values); }, array.values);
  }
  return hand;
}

}  // namespace vorotide::cli

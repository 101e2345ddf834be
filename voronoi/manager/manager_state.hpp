#pragma once

#include <vorotide/voronoi/domain/same_domain.hpp>
#include <vorotide/voronoi/manager/cell_manager.hpp>
#include <vorotide/voronoi/solid/cut_cells.hpp>
#include <vorotide/voronoi/update/editor.hpp>

namespace vorotide {

struct CellManager::State : detail::Editor {
  explicit State(Editor editor, bool edited = false)
      : Editor(std::move(editor)), cuts(cuts_for(domain(), edited)) {}
  State(const State& other)
      : Editor(other),
        cuts(other.cuts ? std::make_unique<detail::CutCells>(diagram(), *other.cuts) : nullptr) {}

  const Domain& domain() const { return diagram().table.space->domain(); }
  Cell view(detail::Slot slot) const {
    return cuts ? cuts->view(diagram().view(slot)) : diagram().view(slot);
  }

  std::unique_ptr<detail::CutCells> cuts_for(const Domain& domain, bool edited) const {
    if (!domain.as_solid()) return nullptr;
    return std::make_unique<detail::CutCells>(diagram(), *domain.as_solid(), edited);
  }

  /// Runs the edit `change()`, brings the cuts up to date and returns the changes. The edit may add
  /// at most `added` sites, and changes the domain to `next` unless that is null. All else that can
  /// throw is done before the edit, so that a failure changes nothing.
  template <class Change>
  Changes edit(const Domain* next, std::size_t added, Change&& change) {
    const std::size_t bound = diagram().entries.size() + added;
    if (!next || detail::same_solid(*next, domain())) {
      if (cuts) cuts->reserve(bound);
      Changes changes = change();
      if (cuts) cuts->follow(changes);
      return changes;
    }
    std::unique_ptr<detail::CutCells> fresh = cuts_for(*next, true);
    std::vector<SiteId> all;
    all.reserve(bound);
    Changes changes = change();
    cuts = std::move(fresh);
    diagram().list_ids(all);
    changes.kept += all.size() - changes.cells.size();
    changes.cells = std::move(all);
    return changes;
  }

  /// Null unless the domain is a solid.
  std::unique_ptr<detail::CutCells> cuts;
};

}  // namespace vorotide

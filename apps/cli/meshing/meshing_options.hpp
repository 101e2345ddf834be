#pragma once

#include <vorotide/apps/cli/frame/parser.hpp>
#include <vorotide/io/solid/surface_reader.hpp>
#include <vorotide/voronoi/mesher/mesher.hpp>

namespace vorotide::cli {

/// The options of `vorotide mesh` that say what to mesh, and how finely.
class MeshingOptions {
 public:
  void declare(Parser& parser);

  /// Both throw UsageError for values that make no sense. for_mesher() also reads the file of
  /// --pin.
  MesherOptions for_mesher() const;
  SurfaceOptions for_surface(const MesherOptions& mesher) const;

  /// The file of --pin, or an empty string.
  const std::string& pinned_file() const { return pinned_file_; }

 private:
  void declare_sizes(Parser& parser);
  void declare_space(Parser& parser);
  void declare_walls(Parser& parser);
  void add_sizes(MesherOptions& options) const;
  void add_space(MesherOptions& options) const;
  void add_walls(MesherOptions& options) const;

  std::optional<double> size_, wall_size_, growth_, feature_angle_, scale_, split_angle_;
  std::vector<std::string> patch_sizes_, patch_types_, layers_on_;
  std::vector<Parser::NamedNumbers> near_sizes_, regions_;
  std::vector<Parser::Numbers> ball_sizes_, box_sizes_;
  Parser::Numbers box_, inside_, layers_;
  std::int64_t dimension_ = 0;
  std::string pinned_file_;
};

}  // namespace vorotide::cli

#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Interface_Check.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_Printer.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepData_StepModel.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_Face.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <StepShape_SolidModel.hxx>
#include <TColStd_SequenceOfAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <sstream>
#include <stdexcept>
#include <vorotide/io/step/tessellation.hpp>

namespace vorotide::detail {
namespace {

/// While it exists, OpenCASCADE prints nothing, and the first failure that it reports is kept.
class CascadeMessages {
 public:
  CascadeMessages() : printers_(Message::DefaultMessenger()->Printers()) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    Message::DefaultMessenger()->AddPrinter(new Keeper(first_failure_));
  }
  CascadeMessages(const CascadeMessages&) = delete;
  CascadeMessages& operator=(const CascadeMessages&) = delete;
  ~CascadeMessages() { Message::DefaultMessenger()->ChangePrinters() = printers_; }

  const std::string& first_failure() const { return first_failure_; }

 private:
  class Keeper : public Message_Printer {
   public:
    explicit Keeper(std::string& failure) : failure_(&failure) {}

   protected:
    void send(const TCollection_AsciiString& text, Message_Gravity gravity) const override {
      if (gravity >= Message_Fail && failure_->empty()) *failure_ = text.ToCString();
    }

   private:
    std::string* failure_;
  };

  Message_SequenceOfPrinters printers_;
  std::string first_failure_;
};

/// Strips the stars and the routine's name that OpenCASCADE puts around a message.
std::string plain_failure(std::string text) {
  for (const std::string_view noise :
       {"ERR StepFile :", "ERR StepReaderData :", "Undefined Parsing:"}) {
    if (const std::size_t at = text.find(noise); at != text.npos) text.erase(0, at + noise.size());
  }
  text.erase(text.find_last_not_of("* \n") + 1);
  return text.erase(0, text.find_first_not_of("* \n"));
}

std::string text_of(const Handle(TCollection_HAsciiString) & text) {
  return text.IsNull() ? "" : text->ToCString();
}

/// The names that the file gives to shapes, wherever those are placed.
struct ShapeNames {
  using Names = std::map<const TopoDS_TShape*, std::string>;

  explicit ShapeNames(const STEPControl_Reader& reader) {
    const Handle(Transfer_TransientProcess) process =
        reader.WS()->TransferReader()->TransientProcess();
    for (int k = 1; k <= process->NbMapped(); ++k) {
      const TopoDS_Shape shape = TransferBRep::ShapeResult(process->MapItem(k));
      if (!shape.IsNull()) {
        add(process->Mapped(k), shape);
      } else if (process->Mapped(k)->IsKind(STANDARD_TYPE(StepShape_Face))) {
        ++lost_faces;
      }
    }
  }

  void add(const Handle(Standard_Transient) & entity, const TopoDS_Shape& shape) {
    if (const auto definition = Handle(StepBasic_ProductDefinition)::DownCast(entity)) {
      const auto formation = definition->Formation();
      if (formation.IsNull() || formation->OfProduct().IsNull()) return;
      products[shape.TShape().get()] = text_of(formation->OfProduct()->Name());
    } else if (const auto face = Handle(StepShape_Face)::DownCast(entity)) {
      // Shape healing may have split the face into several.
      for (TopExp_Explorer part(shape, TopAbs_FACE); part.More(); part.Next()) {
        faces[part.Current().TShape().get()] = text_of(face->Name());
      }
    } else if (entity->IsKind(STANDARD_TYPE(StepShape_SolidModel)) ||
               entity->IsKind(STANDARD_TYPE(StepShape_ShellBasedSurfaceModel)) ||
               entity->IsKind(STANDARD_TYPE(StepShape_ConnectedFaceSet))) {
      std::string name = text_of(Handle(StepRepr_RepresentationItem)::DownCast(entity)->Name());
      if (!name.empty()) bodies[shape.TShape().get()] = std::move(name);
    }
  }

  static std::string find(const Names& names, const TopoDS_Shape& shape,
                          const std::string& otherwise) {
    const auto found = names.find(shape.TShape().get());
    return found == names.end() ? otherwise : found->second;
  }

  Names faces, bodies, products;
  /// The number of faces in the file that could not be converted to shapes.
  std::size_t lost_faces = 0;
};

void add_step_face(const TopoDS_Face& shape, StepTessellation::Face face,
                   StepTessellation& result) {
  TopLoc_Location place;
  const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(shape, place);
  if (!mesh.IsNull()) {
    const int before = static_cast<int>(result.points.size()) - 1;
    for (int k = 1; k <= mesh->NbNodes(); ++k) {
      const gp_Pnt point = mesh->Node(k).Transformed(place.Transformation());
      result.points.push_back({point.X(), point.Y(), point.Z()});
    }
    const bool is_turned =
        (shape.Orientation() == TopAbs_REVERSED) != place.Transformation().IsNegative();
    for (int k = 1; k <= mesh->NbTriangles(); ++k) {
      const Poly_Triangle& corners = mesh->Triangle(k);
      face.triangles.push_back({before + corners(1), before + corners(is_turned ? 3 : 2),
                                before + corners(is_turned ? 2 : 3)});
    }
  }
  result.faces.push_back(std::move(face));
}

/// Adds the faces of an assembly recursively. `above` has the names inherited from the enclosing
/// shapes, which the shape's own names override.
void add_step_shape(const TopoDS_Shape& shape, const ShapeNames& names,
                    StepTessellation::Face above, int& bodies, StepTessellation& result) {
  above.product_name = ShapeNames::find(names.products, shape, above.product_name);
  above.body_name = ShapeNames::find(names.bodies, shape, above.body_name);
  if (shape.ShapeType() == TopAbs_COMPOUND || shape.ShapeType() == TopAbs_COMPSOLID) {
    for (TopoDS_Iterator part(shape); part.More(); part.Next()) {
      add_step_shape(part.Value(), names, above, bodies, result);
    }
    return;
  }
  TopExp_Explorer face(shape, TopAbs_FACE);
  if (face.More()) above.body = bodies++;
  for (; face.More(); face.Next()) {
    above.name = ShapeNames::find(names.faces, face.Current(), "");
    add_step_face(TopoDS::Face(face.Current()), above, result);
  }
}

void load_step(STEPControl_Reader& reader, std::string_view text, const CascadeMessages& messages) {
  std::istringstream stream{std::string(text)};
  const bool is_read = reader.ReadStream("", stream) == IFSelect_RetDone;
  if (!is_read) throw std::runtime_error(plain_failure(messages.first_failure()));
  // The reader carries on after syntax errors and unresolved references, and would then lose faces
  // or crash.
  const Handle(Interface_Check) check = reader.StepModel()->GlobalCheck();
  if (check->HasFailed()) throw std::runtime_error(plain_failure(check->CFail(1)));
  // Check only the geometry and topology. Errors in colours, dates and the like are common and
  // harmless.
  const Handle(StepData_StepModel) model = reader.StepModel();
  for (int k = 1; k <= model->NbEntities(); ++k) {
    const std::string_view type = model->Value(k)->DynamicType()->Name();
    const bool is_shape = type.starts_with("StepShape_") || type.starts_with("StepGeom_");
    if (!is_shape || !model->Check(k, true)->HasFailed()) continue;
    throw std::runtime_error("entity #" + std::to_string(model->IdentLabel(model->Value(k))) +
                             ": " + model->Check(k, true)->CFail(1));
  }
}

void tessellate_step(std::string_view text, double chord_error, StepTessellation& result) {
  const CascadeMessages messages;
  STEPControl_Reader reader;
  load_step(reader, text, messages);
  reader.SetSystemLengthUnit(1);
  reader.TransferRoots();
  const TopoDS_Shape shape = reader.OneShape();
  if (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_FACE).More()) return;

  TColStd_SequenceOfAsciiString lengths;
  TColStd_SequenceOfAsciiString angles;
  TColStd_SequenceOfAsciiString solid_angles;
  reader.FileUnits(lengths, angles, solid_angles);
  for (const TCollection_AsciiString& unit : lengths) result.units.emplace_back(unit.ToCString());

  Bnd_Box bounds;
  BRepBndLib::Add(shape, bounds);
  const double diagonal = std::sqrt(bounds.SquareExtent());
  IMeshTools_Parameters parameters;
  parameters.Deflection =
      chord_error > 0 ? std::max(chord_error, 2e-6 * diagonal) : 1e-4 * diagonal;
  // The angle is twice the largest turn between successive segments of an edge. This value keeps
  // small holes round.
  parameters.Angle = std::numbers::pi / 12;
  const BRepMesh_IncrementalMesh mesher(shape, parameters);
  int bodies = 0;
  const ShapeNames names(reader);
  result.faces.resize(names.lost_faces);
  add_step_shape(shape, names, {}, bodies, result);
}

}  // namespace
}  // namespace vorotide::detail

void vorotide_tessellate_step(std::string_view text, double chord_error,
                              vorotide::detail::StepTessellation& result) {
  const auto fail = [&](const char* cause) {
    result.error = cause != nullptr && *cause != '\0' ? cause : "OpenCASCADE gives no reason";
  };
  try {
    vorotide::detail::tessellate_step(text, chord_error, result);
  } catch (const Standard_Failure& failure) {
    fail(failure.GetMessageString());
  } catch (const std::runtime_error& failure) {
    fail(failure.what());
  }
}

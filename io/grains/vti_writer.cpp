#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkIntArray.h>
#include <vtkStringArray.h>
#include <vtkXMLImageDataWriter.h>

#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/grains/grain_writers.hpp>

namespace vorotide {
namespace {

template <class Array>
Array* add_field(vtkImageData* image, const char* name, int components = 1) {
  const vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  image->GetFieldData()->AddArray(array);
  return array;
}

/// The grains' properties go into field data, because DAMASK would read any further cell array as
/// an initial condition.
void add_grain_fields(vtkImageData* image, const Polycrystal& polycrystal) {
  add_field<vtkStringArray>(image, "comments")
      ->InsertNextValue(
          "phase, euler_bunge (degrees) and quaternion (w, x, y, z) have a row for each material. "
          "The rotation turns the sample's axes into the crystal's.");
  auto* names = add_field<vtkStringArray>(image, "phase_names");
  for (const GrainStatistics& phase : polycrystal.phases())
    names->InsertNextValue(phase.name.c_str());
  auto* phases = add_field<vtkIntArray>(image, "phase");
  auto* angles = add_field<vtkDoubleArray>(image, "euler_bunge", 3);
  auto* quaternions = add_field<vtkDoubleArray>(image, "quaternion", 4);
  for (const Grain& grain : polycrystal.grains()) {
    phases->InsertNextValue(grain.phase);
    angles->InsertNextTuple(grain.orientation.euler_bunge().data());
    quaternions->InsertNextTuple(grain.orientation.quaternion().data());
  }
}

}  // namespace

void write_vti(const std::filesystem::path& path, const Polycrystal& polycrystal,
               const std::array<std::int64_t, 3>& counts) {
  Voxels voxels = polycrystal.voxels(counts);
  const vtkNew<vtkImageData> image;
  image->SetExtent(0, static_cast<int>(counts[0]), 0, static_cast<int>(counts[1]), 0,
                   static_cast<int>(counts[2]));
  image->SetOrigin(voxels.origin.data());
  image->SetSpacing(voxels.spacing.data());
  const vtkNew<vtkIntArray> material;
  material->SetName("material");
  material->SetArray(voxels.grains.data(), std::ssize(voxels.grains), 1);
  image->GetCellData()->SetScalars(material);
  add_grain_fields(image, polycrystal);

  // DAMASK's solver has a reader of its own, which knows only inline base64 and zlib.
  const vtkNew<vtkXMLImageDataWriter> writer;
  writer->SetInputData(image);
  writer->SetDataModeToBinary();
  writer->SetCompressorTypeToZLib();
  writer->SetCompressionLevel(1);
  // The time that DAMASK's reader takes is quadratic in the number of blocks, so they are large.
  writer->SetBlockSize(1 << 20);
  writer->WriteToOutputStringOn();
  detail::OutputFile file(path);
  if (writer->Write() == 0) file.fail("VTK could not encode the voxels");
  file.write(writer->GetOutputString());
  file.commit();
}

}  // namespace vorotide

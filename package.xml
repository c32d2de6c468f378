<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Hermite</name>
  <description>Smooth blends, curvature-continuous corners and fillets, checked offsets and splines, as parametric B-spline geometry.</description>
  <version>0.2.0</version>
  <date>2026-12-23</date>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/Hermite.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.10</pythonmin>
  <content>
    <workbench>
      <name>Hermite</name>
      <classname>HermiteWorkbench</classname>
      <subdirectory>./</subdirectory>
      <depend>numpy</depend>
      <depend>scipy</depend>
    </workbench>
  </content>
</package>

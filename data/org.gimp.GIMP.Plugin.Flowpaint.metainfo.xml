<?xml version="1.0" encoding="UTF-8"?>
<component type="addon">
  <id>org.gimp.GIMP.Plugin.Flowpaint</id>
  <extends>org.gimp.GIMP</extends>
  <name>Flowpaint</name>
  <summary>Turn photographs into paintings, cartoons and drawings</summary>
  <description>
    <p>
      Pick a look from a gallery of your own photo: watercolor, oil, comic, woodcut, pencil and many
      more. Strokes and lines run along the picture's edges and forms, and look the same at any
      resolution. In GIMP 3 the result stays editable.
    </p>
    <p>The same filters run in GEGL, in video editors through frei0r, and from the command line.</p>
  </description>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <provides>
    <binary>flowpaint</binary>
  </provides>
  <translation type="gettext">flowpaint</translation>
  <releases>
    <release version="1.0.0" date="2026-12-21"/>
  </releases>
</component>

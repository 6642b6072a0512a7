<?xml version="1.0" encoding="UTF-8"?>
<component type="addon">
  <id>org.gimp.GIMP.Plugin.Anneal</id>
  <extends>org.gimp.GIMP</extends>
  <name>Anneal</name>
  <summary>Restore photographs and scans</summary>
  <description>
    <p>
      Anneal measures what is wrong with a picture and removes it: noise and
      grain, dust and scratches, tears, a printer's screen, or soft focus. Its
      filters work in dialogs with a live preview, in scripts, and on whole folders.
    </p>
  </description>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <translation type="gettext">gimp-anneal</translation>
  <provides>
    <binary>gimp-anneal</binary>
  </provides>
  <releases>
    <release version="1.0.0" date="2026-12-21"/>
  </releases>
</component>

<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/flowpaint/batch">
    <file>gimp.scm</file>
  </gresource>
</gresources>

<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <uri id="Imports Wizard Entry" name="http://example.org/harbour" uri="harbour.owx"/>
    <group id="Folder Repository, directory=, recursive=true" prefer="public" xml:base="">
        <uri id="Automatically generated entry" name="http://example.org/harbour/1.0" uri="harbour%2Eomn"/>
        <uri id="On the Web" name="http://example.org/remote" uri="http://example.org/remote.owl"/>
    </group>
</catalog>

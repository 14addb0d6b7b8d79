<project default="all">
  <macrodef name="note">
    <attribute name="text"/>
    <sequential><echo file="out/notes.txt" append="true">@{text}${line.separator}</echo></sequential>
  </macrodef>
  <target name="all">
    <mkdir dir="out"/>
    <note text="first"/>
    <exec executable="echo" outputproperty="said"><arg value="from a process"/></exec>
    <note text="${said}"/>
    <replaceregexp file="out/notes.txt" match="i(.)" replace="\1I" flags="g"/>
    <zip destfile="out/notes.zip" basedir="out" includes="*.txt" modificationtime="2020-01-01T00:00:00Z"/>
    <checksum file="out/notes.zip" algorithm="SHA-256"/>
  </target>
</project>

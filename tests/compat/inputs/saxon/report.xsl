<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" indent="yes"/>
  <xsl:template match="/">
    <ul>
      <xsl:for-each-group select="//item" group-by="@kind">
        <li><xsl:value-of select="upper-case(@kind), format-number(sum(current-group()/@price), '0.00'), current-group() ! replace(., 'e+', 'E')"/></li>
      </xsl:for-each-group>
    </ul>
  </xsl:template>
</xsl:stylesheet>

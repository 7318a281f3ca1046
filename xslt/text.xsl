<?xml version="1.0" encoding="UTF-8"?>
<!-- The text as a person reads it, with an empty line between documents. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>

  <!-- What a line holds: a block or a sentence. -->
  <xsl:param name="line" select="'block'"/>

  <xsl:template match="/corpus">
    <xsl:call-template name="require">
      <xsl:with-param name="value" select="$line"/>
      <xsl:with-param name="among" select="'block sentence'"/>
    </xsl:call-template>
    <xsl:for-each select="document[block]">
      <xsl:if test="position() + sum(../@before) > 1"><xsl:text>&#10;</xsl:text></xsl:if>
      <xsl:for-each select="block[$line = 'block'] | block[$line = 'sentence']/s[string()]">
        <xsl:value-of select="concat(., '&#10;')"/>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>

<?xml version="1.0" encoding="UTF-8"?>
<!-- A sentence a line, as in: [NP the road] to [LOC Sofia] .  Brackets in the text become -LSB- and -RSB-. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>

  <!-- Whether a tagged word is written as form/tag. -->
  <xsl:param name="tags" select="'no'"/>

  <xsl:template match="/corpus" priority="1">
    <xsl:call-template name="require"><xsl:with-param name="value" select="$tags"/></xsl:call-template>
    <xsl:for-each select="document/block/s[string()]">
      <xsl:call-template name="items"/>
      <xsl:text>&#10;</xsl:text>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="items">
    <xsl:for-each select="*[string()]">
      <xsl:if test="position() > 1"><xsl:text> </xsl:text></xsl:if>
      <xsl:apply-templates select="."/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="*">
    <xsl:text>[</xsl:text>
    <xsl:apply-templates select="." mode="label"/>
    <xsl:text> </xsl:text>
    <xsl:call-template name="items"/>
    <xsl:text>]</xsl:text>
  </xsl:template>

  <xsl:template match="w | pc">
    <xsl:call-template name="word"/>
    <xsl:for-each select="@msd[$tags = 'yes']">/<xsl:call-template name="word"/></xsl:for-each>
  </xsl:template>

  <xsl:template name="word">
    <xsl:call-template name="escaped">
      <xsl:with-param name="signs" select="'[] '"/>
      <xsl:with-param name="words" select="'-LSB- -RSB- _'"/>
    </xsl:call-template>
  </xsl:template>
</xsl:stylesheet>

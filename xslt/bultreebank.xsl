<?xml version="1.0" encoding="UTF-8"?>
<!-- BulTreeBank's layout: a word holds its form in ph, its candidate tags in aa, and the chosen tag in ta. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="xml" encoding="UTF-8"/>

  <xsl:template match="/corpus" priority="1">
    <text>
      <xsl:text>&#10;</xsl:text>
      <xsl:for-each select="document">
        <doc>
          <xsl:attribute name="n"><xsl:apply-templates select="." mode="name"/></xsl:attribute>
          <xsl:copy-of select="@title"/>
          <xsl:if test="@lang"><xsl:attribute name="xml:lang"><xsl:value-of select="@lang"/></xsl:attribute></xsl:if>
          <xsl:text>&#10;</xsl:text>
          <xsl:for-each select="block">
            <p><xsl:apply-templates/></p>
            <xsl:text>&#10;</xsl:text>
          </xsl:for-each>
        </doc>
        <xsl:text>&#10;</xsl:text>
      </xsl:for-each>
    </text>
  </xsl:template>

  <xsl:template match="w">
    <w>
      <xsl:copy-of select="@lemma"/>
      <ph><xsl:value-of select="."/></ph>
      <xsl:if test="@aa or @msd"><aa><xsl:value-of select="@aa | self::*[not(@aa)]/@msd"/></aa></xsl:if>
      <xsl:if test="@msd"><ta><xsl:value-of select="@msd"/></ta></xsl:if>
    </w>
  </xsl:template>

  <xsl:template match="pc"><pt><xsl:value-of select="."/></pt></xsl:template>

  <!-- Sentences and phrases keep their plain markup. -->
  <xsl:template match="*">
    <xsl:copy>
      <xsl:copy-of select="@*[not(contains(' start end class element resp continues id ', concat(' ', name(), ' ')))]"/>
      <xsl:apply-templates select="@id"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="@id"><xsl:attribute name="xml:id"><xsl:value-of select="."/></xsl:attribute></xsl:template>
</xsl:stylesheet>

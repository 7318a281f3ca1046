<text xml:lang="en">
<p>We left <np type="LocNE">Lisbon</np> on the steamer <np type="OtherNE">Clara</np>.</p>
<p>Captain <np type="PersNE">Henry Marlow</np> once commanded the <np type="OtherNE">Morning Star</np>.</p>
<p>Near <np type="LocNE">Gibraltar</np> we passed the schooner <np type="OtherNE">Florence</np>.</p>
<p>The brig <np type="OtherNE">Anna Maria</np> will take this letter to <np type="LocNE">London</np>.</p>
</text>

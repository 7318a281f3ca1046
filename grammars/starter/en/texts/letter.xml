<text xml:lang="en">
<p>We left Lisbon on the steamer Clara.</p>
<p>Captain Henry Marlow once commanded the Morning Star.</p>
<p>Near Gibraltar we passed the schooner Florence.</p>
<p>The brig Anna Maria will take this letter to London.</p>
</text>

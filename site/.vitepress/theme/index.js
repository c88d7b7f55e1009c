/* global document */
import { onContentUpdated } from 'vitepress';
import DefaultTheme from 'vitepress/theme-without-fonts';
import './style.css';

// The sidebar is longer than a window, and VitePress leaves the open page's entry out of sight.
function revealOpenPage() {
  const sidebar = document.querySelector('.VPSidebar');
  const entry = sidebar?.querySelector('.is-active > .item')?.getBoundingClientRect();
  if (entry && (entry.top < entry.height * 2 || entry.bottom > sidebar.clientHeight)) {
    sidebar.scrollTop += entry.top - sidebar.clientHeight / 2;
  }
}

export default {
  extends: DefaultTheme,
  // The sidebar marks the entry only after the content has changed.
  setup: () => onContentUpdated(() => setTimeout(revealOpenPage)),
};

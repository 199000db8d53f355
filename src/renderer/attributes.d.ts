// Standard attributes that Vue's types lack.
import 'vue';

declare module 'vue' {
  interface HTMLAttributes {
    autofocus?: boolean;
    popover?: boolean | '';
  }
  interface ButtonHTMLAttributes {
    popovertarget?: string;
  }
}
